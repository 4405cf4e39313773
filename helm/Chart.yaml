apiVersion: v2
name: lowvar
description: Bayesian sampling as a REST service
type: application
version: 0.1.0
appVersion: "0.1.0"
