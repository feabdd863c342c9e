"""Working days: this code against PyVRP and VROOM, and what the rules cost its search."""
