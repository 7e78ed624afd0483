export const HELP = `Usage: specdox [files, folders, globs or file:line] [options]
       specdox merge SHARD.json... [-f NAME[=FILE]] [--slowest N]
       specdox scaffold OUTLINE [-o FILE]

  -a, --all            every spec file; the default with no path
      --inline         also source files that import specdox/inline
  -e, --exclude GLOB   leave these files out
  -n, --name PATTERN   only specs whose full title has this text or /regex/
  -t, --context PATTERN  only specs in such a context
  -r, --require MODULE load this before the specs
  -s, --rdox           report as SpecDox (the default) or as RDox
  -f, --format NAME[=FILE]  markdown, dots, failures, json, yaml, one of node's
                       (spec, tap, dot, junit, lcov) or a module; repeatable
  -j, --jobs N         run N processes at once; every core by default
      --no-isolate     share one process (or N) among the files: much faster
      --shard I/N      run the Ith of N parts of the files
      --timeout MS     fail a spec or hook that takes longer
  -w, --watch          run again what a change affects
  -b, --bail           stop at the first failure
      --forbid-empty   fail specs that check nothing
      --coverage, --slowest N, --vars, --full-trace   add these to the report
  -h, --help, -v, --version           Exit code: 0 passed, 1 failed, 2 misuse
`;
