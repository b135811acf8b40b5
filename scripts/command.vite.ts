// Bundles the command, which then starts much sooner than from its several hundred modules. The bundle lies as deep in
// dist/ as every module does, so paths taken from `import.meta.url` hold. The library in dist/ stays as tsc wrote it.
import { defineConfig } from 'vite';

export default defineConfig({
  // jiti loads its own files at run time.
  ssr: { noExternal: true, external: ['jiti'] },
  build: {
    ssr: 'src/cli/main.ts',
    outDir: 'dist/cli',
    target: 'node20',
    // A product that moved into a sum would be fused with it, and change the kernels' bits.
    minify: false,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
  },
});
