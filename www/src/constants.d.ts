// Constants that the bundler fills in; see build/core.js.

declare const PLAIN_WASM_PACKED: string;
declare const STYLES: string;
declare const VERSION: string;
