# The study's conda environment, also for --sdm conda. Python and the compiler come from conda-forge.
# The libraries are the same wheels as in requirements.txt, so both routes give the same numbers.
name: blocktau
channels:
  - conda-forge
dependencies:
  - python=3.11
  - c-compiler
  - pip
  - pip:
      - arch==9.0.0
      - chardet==7.8.0
      - cython==3.3.2
      - exchange-calendars==4.13.4
      - lazy-loader==0.6
      - matplotlib==3.11.2
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - psutil==7.2.2
      - pyarrow==27.0.0
      - pygments==2.21.1
      - pyvinecopulib==1.0.1; sys_platform != "linux" or platform_machine != "aarch64"
      - scikit-learn==1.9.1
      - scipy==1.17.1
      - setuptools==84.2.1
      - snakemake==9.27.2
      - typst==0.15.2
      - xlrd==2.0.2
      - yfinance==1.9.0
