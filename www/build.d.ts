// What scripts/viewer.mjs supplies.
declare const WORKER_SOURCE: string;

declare module '*.log' {
  const text: string;
  export default text;
}
