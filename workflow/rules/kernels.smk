# The compiled kernels of a checkout. An installed study comes with them.


rule kernels:
    """Compile the Cython kernels. reruns.smk makes every other job wait for them."""
    input:
        sources=kernels.sources(),
    output:
        library=COMPILED_KERNELS,
    log:
        kernels.LOG,
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_kernels.py"
