/** The bundler and the test runner both load a schema file as its text. */
declare module "*.xsd" {
  const text: string;
  export default text;
}
