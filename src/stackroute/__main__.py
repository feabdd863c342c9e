from stackroute.cli import main

main()
