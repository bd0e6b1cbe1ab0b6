# conda supplies only Python and pip. The packages are the same pins that make installs: the main
# ones by name, and all that they need from requirements.txt. Binder reads one version of Python
# here, but not a range.
name: relialib
channels:
  - conda-forge
dependencies:
  - python=3.13
  - pip
  - pip:
      - numpy==2.4.6
      - scipy==1.17.1
      - matplotlib==3.11.2
      - pandas==3.1.2
      - papermill==2.7.0
      - jupytext==1.19.8
      - nbval==0.11.0
      - -r requirements.txt
      - -e .
