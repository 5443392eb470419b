const require = process.getBuiltinModule('module').createRequire(import.meta.url);

// carseq:api
var { InputError, Order, carsOf, check, checkCertificate, defineSolver, fits, generate, insertStalls, lowerBound, openResults, parseInstances, readInstance, readInstances, runExperiment, solve, toCsplib, toMinizinc } = globalThis.__carseqApi;

// mine.mjs
var mine_default = {
  search({ instance, report, step }) {
    step();
    report(insertStalls(instance, carsOf(instance)));
  }
};
export {
  mine_default as default
};
