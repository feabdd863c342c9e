"""Reading, shaping, generating and writing problems, plans and results."""

from stackroute.instances.generator import generate_pdptwmc, generate_pdptwms, generate_pdtspms
from stackroute.instances.plan_reading import read_plan, read_result
from stackroute.instances.problem_file import problem_json, write_problem
from stackroute.instances.reading import read
from stackroute.instances.result_file import result_json, write_result

__all__ = [
    "generate_pdptwmc",
    "generate_pdptwms",
    "generate_pdtspms",
    "problem_json",
    "read",
    "read_plan",
    "read_result",
    "result_json",
    "write_problem",
    "write_result",
]
