"""Planning the rest of a day anew, with what is done held fixed."""

from stackroute.replanning.new_orders import add_orders
from stackroute.replanning.whole_day import replan

__all__ = ["add_orders", "replan"]
