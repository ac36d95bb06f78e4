import streamlit as st

from reliability_core import InputError
from reliability_core.messages import say, say_n
from shipwhen.ui import files, projects, shell, show
from shipwhen.ui.hosting import Hosting

workspace = shell.enter("projects", say("Which project?"))

if (keeper := projects.keeper()) is None:
    show.answer(
        say("Projects are not kept here."),
        say("Save yours to a file from the sidebar, and open it here next time."),
    )
else:
    try:
        entries = keeper.store.entries()
    except InputError as error:
        show.error(error)
        st.stop()
    show.answer(
        say_n("{n} project is kept.", "{n} projects are kept.", len(entries)),
        say("Everyone who can reach this server can open, change and delete them.")
        if Hosting.of_visitor().shared
        else say("They are on this computer, in {path}.", path=str(keeper.store.path)),
    )
    if projects.listing(workspace, keeper, entries):
        shell.go("verdict")

shell.link("data", say("Start another from a tracker or an export"))
files.open_project(workspace)
