/** Templates and shims are imported as text, so the bundle needs no files beside it. */
declare module '*?raw' {
  const text: string;
  export default text;
}
