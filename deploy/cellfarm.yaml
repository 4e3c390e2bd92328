# Goes to /etc/cellfarm/cellfarm.yaml. 'cellfarm config --config FILE' checks it.
# A flag or a CELLFARM_* variable overrides a line here. Relative paths start at this file's folder.
data: /var/lib/cellfarm
rack: rack.yaml

# An orchestrator that other computers reach:
#host: 0.0.0.0
#tls: tls
#port: 8080
#mqtt_port: 1883

# An outside PostgreSQL in place of the embedded one. This line is a secret: let only the farm's group read the file.
#db_url: postgresql://cellfarm:SECRET@localhost:5432/farm

# An agent on a computer of its own. Its agent.token and ca.pem go into the data folder.
#orchestrator: farm.lab.example:1883
