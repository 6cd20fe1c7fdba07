declare module 'virtual:manual-names' {
  const names: string[];
  export default names;
}
