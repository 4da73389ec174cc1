"""Files to take away: reports, workbooks and drawings."""
