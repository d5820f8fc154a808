name: inverse-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=2.0
  - scipy>=1.17
  - matplotlib>=3.9
  - ipywidgets>=7.7.1
  - jupyterlab>=4.0
  - pip
  - pip:
      - .
