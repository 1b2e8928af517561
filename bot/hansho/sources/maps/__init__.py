"""キキクル, rain and AMeDAS, from the files behind JMA's own website."""
