"""Asks gretl for the answers in single_equations.json. Run it with gretlcli on the path."""

import json
import subprocess
import tempfile
from pathlib import Path

from macrolab.data.builtin import us_policy, us_wealth

SCRIPT = """
open us.csv --quiet
setobs 4 1959:2
set hac_lag 4
set hac_kernel bartlett
bundle out
out.gretl_version = $version

series y = hpfilt(100*output, 1600)
out.hp_gap = {y}[1:8]
adf 4 income --ct --quiet
out.adf = {$test, $pvalue}
kpss 4 income --trend --quiet
out.kpss = {$test}

series p = inflation
series i = short_rate
smpl 1960:2 2009:2
list X = const i(-1) p(+1) y(+1)
list Z = const i(-1 to -4) p(-1 to -4) y(-1 to -4)
ols i X --robust --quiet
out.ols = $coeff | $stderr
tsls i X ; Z --quiet
matrix start = $coeff
loop foreach method two_step iterated
    matrix b = start
    matrix W = inv({Z}'{Z})
    series u = 0
    string option = "$method" == "iterated" ? "--iterate" : "--two-step"
    gmm
        u = i - lincomb(X, b)
        orthog u ; Z
        weights W
        params b
    end gmm @option --quiet
    out.$method = $coeff | $stderr | $model.J_test
endloop

smpl full
series dc = diff(consumption)
series dy = diff(income)
series da = diff(shares)
ols dc const dy(-1 to -2) da(-1 to -2) --quiet
out.hall = {$Fstat, pvalue(F, 4, $df, $Fstat)}
omit da(-1 to -2) --test-only --quiet
out.hall_shares = {$test, $pvalue}
ols consumption const income shares dy(2 to -2) da(2 to -2) --robust --quiet
out.dynamic_ols = $coeff[2:3] | $stderr[2:3]
ols consumption const income shares --quiet
series gap = $uhat
ols dc const gap(-1) dc(-1) dy(-1) da(-1) unemployment(-1) --robust --quiet
out.error_correction = $coeff | $stderr
vecm 2 1 consumption income shares --quiet
out.johansen = $jbeta | $jalpha
bwrite(out, "@workdir/out.json")
"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        us_wealth().assign(output=us_policy()["output"]).to_csv(Path(folder, "us.csv"), index=False)
        Path(folder, "run.inp").write_text(f'set workdir "{folder}"\n{SCRIPT}')
        subprocess.run(["gretlcli", "-b", "run.inp"], cwd=folder, check=True)
        answers = json.loads(Path(folder, "out.json").read_text())
    plain = {name: each["data"] if isinstance(each, dict) else each for name, each in sorted(answers.items())}
    del plain["type"]
    Path(__file__).with_name("single_equations.json").write_text(json.dumps(plain, indent=1) + "\n")


if __name__ == "__main__":
    main()
