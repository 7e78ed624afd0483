// jest's choice of files to measure, and its thresholds, as the options of our own coverage.
import { path } from '../../../base/index.js';
import type { Config } from '../../../cli/index.js';
import type { Jest } from '../packages.js';
import type { GlobalConfig, JestConfig } from '../settings.js';
import { crawl } from './files.js';

/** jest gives a reporter as its name, or as its name and options in an array. */
export const reporterNames = (reporters: GlobalConfig['coverageReporters']): string[] =>
  reporters.map((reporter) => (typeof reporter === 'string' ? reporter : reporter[0]));

/** The files that count even if no test loads them. */
async function measuredFiles(jest: Jest, globalConfig: GlobalConfig, config: JestConfig) {
  if (globalConfig.collectCoverageFrom.length === 0) return [];
  const { hasteFS } = await crawl(jest, config);
  const { shouldInstrument } = jest.load('@jest/transform');
  return hasteFS.getAllFiles().filter((file) => shouldInstrument(file, globalConfig, config));
}

function gatesOf({ global, ...byPath }: Record<string, Record<string, number>>) {
  // jest holds each file of a glob to its threshold, and the files below a path together.
  const parts = Object.entries(byPath).map(([key, gates]) => [
    key,
    { ...gates, perFile: /[*?{[(]/.test(key) },
  ]);
  return { ...global, ...(Object.fromEntries(parts) as object), globsApart: true };
}

export async function coverageOptions(
  jest: Jest,
  globalConfig: GlobalConfig,
  configs: JestConfig[],
): Promise<Config> {
  const { coverageDirectory, coverageReporters, coverageThreshold } = globalConfig;
  const included = [];
  for (const config of configs) included.push(...(await measuredFiles(jest, globalConfig, config)));
  const ignored = configs.flatMap(({ coveragePathIgnorePatterns }) => coveragePathIgnorePatterns);
  const hasLcov = reporterNames(coverageReporters).some((name) => name.startsWith('lcov'));
  const lcov = `lcov=${path.join(coverageDirectory, 'lcov.info')}`;
  return {
    coverage: true,
    coverageInclude: included,
    coverageExclude: [...ignored, '[/\\\\]__mocks__[/\\\\]'].map((source) => new RegExp(source)),
    ...(coverageThreshold && { coverageMin: gatesOf(coverageThreshold) }),
    ...(hasLcov && { format: lcov }),
  };
}
