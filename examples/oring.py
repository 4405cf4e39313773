"""The chance of O-ring damage at 31 F.

Run: PYTHONPATH=clients/python python3 examples/oring.py
LOWVAR_URL and LOWVAR_KEY name another service than http://localhost:8080.
"""

from pathlib import Path

import lowvar

client = lowvar.Client()
flights = client.upload(Path(__file__).with_name("oring.csv"))
result = client.run(
    {
        "model": "logistic-regression",
        "dataset": flights,
        "options": {"response": "damaged", "predict": [{"temperature": 31}]},
    },
    seed=1,
)
print(result)
damage = result["prediction[1]"]
print(f"P(damage at 31 F) = {damage.mean:.5f} +- {damage.mcse:.5f}")
