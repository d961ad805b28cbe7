// Preloaded into every thread of the build's trial run. A code cache holds only the functions that have run by then.
const { writeFileSync } = require('node:fs');
const { loaded } = require('../dist/cli/load-bundle.cjs');

process.once('exit', () => {
  for (const { script, codeCachePath } of loaded.values()) {
    try {
      writeFileSync(codeCachePath, script.createCachedData(), { flag: 'wx' });
    } catch (error) {
      // Another thread with the same bundle came first.
      if (error.code !== 'EEXIST') throw error;
    }
  }
});
