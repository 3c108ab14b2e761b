/** Names a phase in the browser's profiler, keeping only its latest run. */
export function measure(name: string, start: number): void {
  performance.clearMeasures(name);
  performance.measure(name, { start });
}
