name: latticelab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - bokeh>=3.9,<3.10
  - holoviews>=1.23
  - linkify-it-py<3
  - markupsafe>=3.0
  - matplotlib-base>=3.9
  - numba>=0.62,<0.69
  - numpy>=2.0
  - pandas>=2.2
  - panel>=1.9,<1.10
  - param>=2.4.2
  - psutil>=5.9
  - scipy>=1.15
  - segno>=1.6
  - jupyter_bokeh>=4
  - jupyterlab>=4.4
  - nbclient>=0.10
  - nbconvert>=7.16
  - pytest
  - pip
  - pip:
      - python-flint>=0.9
      - ziamath>=0.13
      - -e .
