from shipwhen.ui import shell

shell.enter("test_progress", "")
