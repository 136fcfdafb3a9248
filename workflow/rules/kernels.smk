rule kernels:
    """Compile the Cython kernels. Every job that reaches them has this output as an input."""
    input:
        kernel_sources(),
        setup=ROOT / "setup.py",
        code=code_of("build_kernels.py"),
    output:
        library=COMPILED_KERNELS,
    log:
        ROOT / "build/kernels.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs(megabytes=1000, minutes=2),
    script:
        "../scripts/build_kernels.py"
