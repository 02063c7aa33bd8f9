/** A file as it is written, by scripts/build-web.js. */
declare module "*?text" {
  const text: string;
  export default text;
}
