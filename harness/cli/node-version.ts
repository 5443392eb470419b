export const SUPPORTED_NODES = 'Node 20 from 20.19, or Node 22.12 or later';

/** The same as `engines` in package.json. */
export function isSupportedNode(version: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major >= 23 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}
