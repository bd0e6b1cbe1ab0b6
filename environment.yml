# The compendium from conda-forge. The versions are those of requirements.txt; a range allows for
# conda-forge getting one late. Binder reads one version of Python here, but not a range.
name: relialib
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.13
  - numpy=2.4.6
  - scipy=1.17.1
  - matplotlib-base=3.11.2  # matplotlib without Qt, which a notebook does not use
  - pandas>=3.0.6,<=3.1.2
  - papermill=2.7.0
  - jupytext>=1.19.1,<=1.19.8
  - nbval=0.11.0
  - jupyterlab=4.6
  - ipywidgets=8.1
  - charset-normalizer>=3.3
  - cloudpickle
  - filelock>=3.13
  - ipykernel
  - ipython
  - jinja2>=3.1
  - latex2mathml>=3.77
  - markdown-it-py>=3
  - nbformat
  - openpyxl>=3.1.3
  - pint>=0.24.4
  - pygments
  - pytest>=8.4
  - pip
  - pip:
      - -e .  # relialib itself, from this folder
variables:
  RELIALIB_CONDA: "yes"  # while this environment is active, make uses it and not .venv
