import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Plugin } from "vite";
import { defineConfig } from "vitest/config";

// Each src/NAME/main.ts(x) becomes bundle/NAME.js, and its styles bundle/NAME.css.
const input = Object.fromEntries(
  readdirSync("src", { recursive: true, encoding: "utf8" }).flatMap((path) => {
    const name = /^([^/]+)\/main\.tsx?$/.exec(path)?.[1];
    return name ? [[name, `src/${path}`]] : [];
  }),
);

/** WhiteNoise sends the packed copy that lies beside a file. */
const packedCopies: Plugin = {
  name: "packed-copies",
  writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle).filter((each) => /\.(js|css)$/.test(each))) {
      writeFileSync(`${dir}/${name}.gz`, gzipSync(readFileSync(`${dir}/${name}`)));
    }
  },
};

export default defineConfig({
  plugins: [packedCopies],
  base: "/static/bundle/",
  build: {
    outDir: "../archive/static/bundle",
    emptyOutDir: false,
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 800,
    rolldownOptions: {
      input,
      output: {
        entryFileNames: "[name].js",
        chunkFileNames: "chunks/[name]-[hash].js",
        assetFileNames: "[name][extname]",
      },
    },
  },
  test: { include: ["src/**/*.test.ts"] },
});
