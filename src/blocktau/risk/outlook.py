from blocktau.risk._forecasters.protocol import Forecaster as Forecaster
