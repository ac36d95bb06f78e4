from shipwhen.ui import shell

shell.enter("hot_spots", "")
