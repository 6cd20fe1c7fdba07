/** The build of sql.js that has no Node code in it. It runs in every host, Node included. */
declare module 'sql.js/dist/sql-wasm-browser.js' {
  export default function initSqlJs(config: object): Promise<unknown>;
}
