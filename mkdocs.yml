site_name: backjump
site_description: A SAT solver in Python, with a compiled kernel
use_directory_urls: false  # the built site also works from disk

# A page that is not listed here joins the last section by itself.
nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Moving here: migrating.md
  - How-to:
      - how-to/model.md
      - how-to/count.md
      - how-to/explain-unsat.md
      - how-to/enumerate.md
      - how-to/optimise.md
      - how-to/limits.md
      - parallel.md
      - trust.md
      - lab.md
      - explain.md
      - how-to/examples.md
      - how-to/install.md
  - Reference:
      - api.md
      - command-line.md
      - formats.md
      - reference/solver.md
      - reference/model.md
      - reference/questions.md
      - reference/options.md
  - Inside:
      - benchmarks.md
      - architecture.md
      - simplification.md
      - structure.md
      - algorithms.md
      - flex.md

not_in_nav: /examples/

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

hooks: [tools/manual.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            allow_inspection: false  # reads the source, so the kernel need not be built
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

validation:
  links:
    anchors: warn
