web: hansho run
