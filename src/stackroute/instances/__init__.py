"""Reading, shaping, generating and writing problems, plans and results."""

from stackroute.instances.generator import generate_pdptwmc, generate_pdptwms, generate_pdtspms
from stackroute.instances.json_files.problem_file import problem_json, write_problem
from stackroute.instances.json_files.result_file import result_json, write_result
from stackroute.instances.plans.reading import read_plan, read_result
from stackroute.instances.reading import read
from stackroute.instances.vroom.output import vroom_json, write_vroom_result

__all__ = [
    "generate_pdptwmc",
    "generate_pdptwms",
    "generate_pdtspms",
    "problem_json",
    "read",
    "read_plan",
    "read_result",
    "result_json",
    "vroom_json",
    "write_problem",
    "write_result",
    "write_vroom_result",
]
