// Constants that the bundler fills in; see build/core.js.

declare const PLAIN_WASM_PATH: string;
declare const THREADS_WASM_PATH: string;
declare const PLAIN_WASM_PACKED: string;
declare const PLAIN_WORKER: string;
/** Empty in a development bundle made without the threaded build. */
declare const THREADS_WORKER: string;
declare const STYLES: string;
declare const VERSION: string;
