// Constants that the bundler fills in; see build/core.js.

declare const PLAIN_WASM_PATH: string;
declare const THREADS_WASM_PATH: string;
declare const STARTER_WASM_PATH: string;
declare const PLAIN_WASM_PACKED: string;
declare const PLAIN_WORKER: string;
/** This and the next are empty in a development bundle made without that build. */
declare const THREADS_WORKER: string;
declare const STARTER_WORKER: string;
declare const STYLES: string;
declare const VERSION: string;
