# The R peer of ./run benchmark, installed if micromamba, mamba or conda is at hand.
channels:
  - conda-forge
dependencies:
  - r-base
  - r-pcapp
