"""Instances by the recipes of the papers."""

from stackroute.instances.generator.draws import InstanceClass
from stackroute.instances.generator.families import (
    FamilyMember,
    pdptwmc_family,
    pdptwmc_sample,
    pdptwms_family,
    pdptwms_sample,
)
from stackroute.instances.generator.pdptwmc import generate_pdptwmc
from stackroute.instances.generator.pdptwms import generate_pdptwms
from stackroute.instances.generator.pdtspms import generate_pdtspms

__all__ = [
    "FamilyMember",
    "InstanceClass",
    "generate_pdptwmc",
    "generate_pdptwms",
    "generate_pdtspms",
    "pdptwmc_family",
    "pdptwmc_sample",
    "pdptwms_family",
    "pdptwms_sample",
]
