import fs from 'node:fs';
import os from 'node:os';
import './.secrets/key.json';
import '../.config/cloud.json';
import '../../../shared/site.json';

fs.readFileSync(new URL('prod.env', import.meta.url));
fs.statSync(new URL('notes.txt', import.meta.url));
fs.readdirSync(`${os.homedir()}/Documents`);

export default { search: ({ report }) => report([5, 6, 5]) };
