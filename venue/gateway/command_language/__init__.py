"""The operator's command language, which the admin connection, `venue ctl` and the console all speak."""
