"""Where observations come from: the agency's telegrams, gauges, maps, and tables as people save them."""
