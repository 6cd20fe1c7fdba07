import { expect, test } from 'vitest';
import { csd, tryPlay } from '../testing/index.ts';

const LOGIN = '"mysql", "db.invalid", "music", "player"';

test.each([
  `i1 dbconnect ${LOGIN}, "s3cret.x"`,
  `i1 = dbconnect("postgres", "db.invalid", "music", "player", "s3cret.x")`,
  `i1 dbconnect "mysql", "db.invalid", "player", "s3cret.x"`,
  `i1 dbconnect ${LOGIN}, "s3cret.x" )`,
  `i1 dbconnect ${LOGIN} "s3cret.x"`,
  `i1 dbconnect ${LOGIN}, "s3cret.x`,
  `i1 dbconect ${LOGIN}, "s3cret.x"`,
  `k1, k2 dbconnect ${LOGIN},\n"s3cret.x"`,
  `#define KEY #"s3cret.x"#\ni1 dbconnect ${LOGIN}, $KEY ]`,
  `Skey = "s3cret.x"\nprints "%s\\n", Skey\ni1 dbconnect ${LOGIN}, Skey`,
  '#include "login.inc"',
])('no password is printed by %s', async (code) => {
  const files = { 'login.inc': `i1 dbconnect ${LOGIN}, "s3cret.x" )` };
  const run = (await tryPlay(csd(`instr 1\n${code}\nendin`), { files })).step(2).close();
  expect(run.errors).not.toEqual([]);
  expect(JSON.stringify([run.events, run.diagnostics])).not.toContain('s3cret');
});
