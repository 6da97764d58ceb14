// The builds of the core that lie beside the bundle. The bundler makes this module; see build/builds.js.

declare module "#builds" {
  /** By name. A bundle made in development may have only `plain`. */
  export const urls: Readonly<Record<string, URL | undefined>>;
  /** Each starter's name and commands, in order of preference. */
  export const starters: readonly { build: string; commands: readonly string[] }[];
}
