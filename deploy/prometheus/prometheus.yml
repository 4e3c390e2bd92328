# The token is a viewer's: cellfarm token create prometheus --role viewer --out cellfarm.token
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: cellfarm
    authorization:
      credentials_file: cellfarm.token
    # For a farm with --tls:
    #scheme: https
    #tls_config: {ca_file: ca.pem}
    static_configs:
      # Every orchestrator.
      - targets: ["127.0.0.1:8080"]
