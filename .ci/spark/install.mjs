import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VERSION = '4.3.0';
const environment = fileURLToPath(new URL('../../.venv', import.meta.url));
const python = join(environment, 'bin/python');

function run(command, args, advice) {
  if (spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status !== 0) throw new Error(advice);
}

function installedHome() {
  if (!existsSync(python)) return undefined;
  const script = "import sysconfig; print(sysconfig.get_path('purelib'))";
  const packages = spawnSync(python, ['-c', script], { encoding: 'utf8' }).stdout?.trim() ?? '';
  // pip writes RECORD last, so an install that was cut short does not count.
  return existsSync(join(packages, `pyspark-${VERSION}.dist-info/RECORD`)) ? join(packages, 'pyspark') : undefined;
}

/** The folder of the pinned Spark, which is installed first if need be. Only its jars and launch scripts are used. */
export function sparkHome() {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
  if (spawnSync(java, ['-version']).status !== 0) throw new Error('Spark needs Java; install Java 17 or 21');
  if (!installedHome()) {
    console.error(`Installing Spark ${VERSION} (450 MB) into ${environment}...`);
    run('python3', ['-m', 'venv', environment], 'no virtual environment could be made; install python3-venv');
    const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '--no-deps'];
    run(python, [...install, `pyspark==${VERSION}`], `pip could not install pyspark ${VERSION}; see its message above`);
  }
  return installedHome();
}
