site_name: contourx
site_dir: build/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from the network.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
hooks: [tests/released/reference.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            docstring_options: {warnings: false}
            filters: ["!^_"]
            inherited_members: true
            show_bases: false
            show_if_no_docstring: true
            show_root_toc_entry: false
            show_source: false
nav:
  - Home: index.md
  - Tasks:
      - first-contour.md
      - design-basis.md
      - trust.md
      - choosing.md
      - sectors-and-months.md
      - cyclones.md
      - load-cases.md
      - wind-turbines.md
      - responses.md
      - many-sites.md
      - embedding.md
      - from-other-tools.md
      - tutorial.md
  - Methods:
      - direct-iform.md
      - joint-models.md
      - model-contours.md
      - spar.md
      - block-resampling.md
  - Reference:
      - installing.md
      - input.md
      - units.md
      - warnings.md
      - command-line.md
      - python.md
      - reference.md
      - saved-files.md
      - glossary.md
      - bibliography.md
  - The project:
      - validation.md
      - benchmarks.md
      - architecture.md
