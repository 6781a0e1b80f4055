from storcap_xl.cli import main

main()
