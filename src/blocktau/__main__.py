from blocktau.cli._commands import main

if __name__ == "__main__":
    main()
