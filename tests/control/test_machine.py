import math

import pytest

from stackroute.control.machine import _in_control_groups

V1, V2 = "sys/fs/cgroup/memory", "sys/fs/cgroup"
MACHINES = {
    "no control groups": ({}, math.inf),
    "no limit in version 2": ({"proc/self/cgroup": "0::/\n", f"{V2}/memory.max": "max\n"}, math.inf),
    "no limit in version 1": (
        {"proc/self/cgroup": "4:memory:/\n", f"{V1}/memory.limit_in_bytes": "9223372036854771712\n"},
        math.inf,
    ),
    "cached files count as free": (
        {
            "proc/self/cgroup": "0::/job\n",
            f"{V2}/job/memory.max": "1000\n",
            f"{V2}/job/memory.current": "900\n",
            f"{V2}/job/memory.stat": "anon 400\nfile 500\nactive_file 200\ninactive_file 300\n",
        },
        600,
    ),
    "the group above is tighter": (
        {
            "proc/self/cgroup": "0::/job/step:1\n",
            f"{V2}/job/step:1/memory.max": "1000\n",
            f"{V2}/job/memory.max": "max\n",
            f"{V2}/job/memory.high": "800\n",
            f"{V2}/job/memory.current": "500\n",
        },
        300,
    ),
    "a container sees only its own group": (
        {
            "proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n0::/\n",
            f"{V1}/memory.limit_in_bytes": "1000\n",
            f"{V1}/memory.usage_in_bytes": "400\n",
            f"{V1}/memory.stat": "inactive_file 7\ntotal_inactive_file 100\n",
        },
        700,
    ),
}


@pytest.mark.parametrize(("files", "free"), MACHINES.values(), ids=MACHINES)
def test_the_tightest_control_group_decides(tmp_path, files, free):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert min(_in_control_groups(tmp_path), default=math.inf) == free
