import { afterEach } from 'vitest';

// Many tests block on a child process. Without a turn of the event loop between them, Vitest's own messages time out.
const { setTimeout } = globalThis;
afterEach(() => new Promise((done) => setTimeout(done)));
