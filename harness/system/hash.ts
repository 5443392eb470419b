/** Node's cryptography takes a tenth of carseq's start to load, so it waits until it is needed. */
const crypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto');

export function sha256(content: string | Uint8Array): string {
  return crypto().createHash('sha256').update(content).digest('hex');
}

export function randomHex(bytes: number): string {
  return crypto().randomBytes(bytes).toString('hex');
}
