declare module '*?shared-worker' {
  const url: string;
  export default url;
}
