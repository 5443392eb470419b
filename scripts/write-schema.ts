// Writes the published JSON Schema. A test fails when it is out of date.
import { configJsonSchema } from '../harness/config/json-schema.js';
import { writeWhole } from '../harness/system/files.js';
import { packageFile } from '../harness/system/package.js';

writeWhole(packageFile('configs/config.schema.json'), `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
