"""What `hansho init` writes: a site, a sample roster and the first draft of a plan."""
