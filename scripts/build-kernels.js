import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

/**
 * Compiles one solver. With `small`, the limits of `isSmall` in solver/kernel/kernel.ts become constants.
 * @type {(folder: string, small: boolean) => Promise<string>}
 */
async function compile(folder, small) {
  let binary;
  const flags = `-O3 --noAssert --disableWarning 112 --runtime stub --enable simd --use abort= --use SMALL=${Number(small)} -o kernel.wasm`;
  const { error, stderr } = await asc.main([`solver/${folder}/assembly/index.ts`, ...flags.split(' ')], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${folder}: ${stderr.toString()}`);
  // Node 20 does not inline WebAssembly calls, and the compiler's own thresholds leave the hot helpers as calls.
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(40);
  binaryen.setFlexibleInlineMaxSize(300);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  module.optimize();
  return Buffer.from(module.emitBinary()).toString('base64');
}

/** @type {() => Promise<void>} */
export async function buildKernels() {
  let text = '// Written by scripts/build-kernels.js.\n';
  for (const folder of readdirSync('solver').filter((name) => existsSync(`solver/${name}/assembly/index.ts`))) {
    const builds = { small: await compile(folder, true), general: await compile(folder, false) };
    text += `export const ${folder} = ${JSON.stringify(builds)};\n`;
  }
  writeFileSync('solver/kernel/binaries.generated.ts', text);
}
