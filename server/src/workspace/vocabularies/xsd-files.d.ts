/** The bundler and the test runner both load a schema file as a function that reads its text. */
declare module "*.xsd" {
  const read: () => string;
  export default read;
}
