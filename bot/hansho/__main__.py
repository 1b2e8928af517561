from hansho.cli.main import main

main()
