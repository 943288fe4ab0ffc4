// Inlines every small function. AssemblyScript's own way, a decorator on each, is not TypeScript that a linter can read.
export default class Inline {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(400);
    module.runPasses(['inlining-optimizing']);
  }
}
