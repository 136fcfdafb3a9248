rule kernels:
    """Compile the Cython kernels. Every job that reaches them has this output as an input."""
    input:
        sources=kernel_sources(),
        setup=ROOT / "setup.py",
    output:
        library=COMPILED_KERNELS,
    log:
        WORK / "build/logs/kernels.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_kernels.py"
