from seal_des.cli import main

if __name__ == "__main__":
    main()
