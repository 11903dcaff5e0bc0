// The declarations of skia-canvas and harfbuzzjs name these without bringing them, which fails a project that leaves
// skipLibCheck off. Each gives way to the real one: interfaces merge, and a pattern counts only when nothing resolves.
declare module '*sharp' {
  export interface Sharp {}
}

interface EmscriptenModule {}
