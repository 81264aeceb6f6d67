site_name: seal-des
site_description: A simulator of harp seal populations, event by event
site_dir: build/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from another site.
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
nav:
  - index.md
  - Start: [tutorial.md, todays-population.md, app.md, model.md]
  - Questions:
      - timing.md
      - ice.md
      - advice.md
      - density-dependence.md
      - management-trials.md
      - individuals-and-tags.md
  - Your data: [own-data.md, adding-a-year.md, other-stocks.md, checking-a-fit.md]
  - Extending: [own-process.md, own-rule.md, cluster.md, architecture.md, contributing.md]
  - Reference:
      - commands.md
      - scenario-keys.md
      - results.md
      - api.md
      - glossary.md
      - validation.md
      - speed.md
