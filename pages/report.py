from functools import partial

import streamlit as st

from shipwhen.charts import image
from shipwhen.report import compose, sections, spreadsheet, typeset
from shipwhen.ui import files, shell, show
from shipwhen.ui.inputs import bound

workspace = shell.enter("report", "What do I bring to the meeting?")
analysis = workspace.analysis
project = analysis.project

show.answer(
    "One page with the verdict, or a PDF that adds the evidence.",
    note="Its costs are placeholders, and it says so. Set your own on the Verdict page."
    * analysis.rests_on_placeholders,
)
buttons = st.container(horizontal=True)
left, right = st.columns([2, 1], gap="large")

with right:
    rename = bound("name", project.name, lambda name: workspace.update(name=name.strip()))
    st.text_input("Project name", max_chars=200, placeholder=project.title, **rename)
    st.pills(
        "Evidence in the PDF",
        list(sections.SECTIONS),
        format_func=sections.title,
        selection_mode="multi",
        wrap=True,
        **bound(
            "sections",
            sections.chosen(analysis),
            lambda names: workspace.update(sections=tuple(names)),
        ),
    )
    files.save_button(project, "save")
    files.open_project(workspace)
    st.caption(
        "A saved project holds every assumption, and each bug’s number, dates, severity, version "
        "and component. Of the titles, it holds only those of open serious bugs."
    )

with left:
    picture = files.preview(analysis)
    with st.container(border=True):
        st.image(picture, width="stretch", output_format="PNG")

with buttons:
    files.download("Download the PNG", picture, project.title, "png", "png", primary=True)
    files.download(
        "Download the PDF",
        lambda: typeset.pdf(compose.with_evidence(analysis)),
        project.title,
        "pdf",
        "pdf",
    )

st.subheader("Single charts and tables", anchor=False)
topics = {"verdict": "Verdict"} | {name: sections.title(name) for name in sections.SECTIONS}
topic = st.selectbox("From", list(topics), format_func=lambda name: topics[name], width=360)
part = (
    compose.first_page_parts(analysis) if topic == "verdict" else sections.section(analysis, topic)
)
parts = [(chart.title, "png", partial(image.png, chart)) for chart in part.charts]
parts += [(table.title, "csv", partial(spreadsheet.as_csv, table)) for table in part.tables]
for place, (title, ending, make) in enumerate(parts):
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        files.download(ending.upper(), make, title, ending, f"part-{place}")
        show.text(title)
if not parts:
    show.text(" ".join(part.paragraphs))
