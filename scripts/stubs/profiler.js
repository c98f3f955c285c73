// Stands in for @secretlint/profiler, which is always on and takes time quadratic in the number of scans.
export const secretLintProfiler = { mark() {} };
