# A nightly run under Kubeflow's Spark operator. Set the image, the service account and the job's URI.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: ScheduledSparkApplication
metadata:
  name: fbsbl-nightly
spec:
  schedule: "0 2 * * *"
  concurrencyPolicy: Forbid # Spelled out, as the default lets runs overlap.
  successfulRunHistoryLimit: 3
  failedRunHistoryLimit: 3
  template:
    type: Java
    mode: cluster
    image: registry.example.com/fbsbl:1.2.0 # built from deploy/Dockerfile
    sparkVersion: 4.0.0
    mainClass: org.fbsbl.cli.Main
    mainApplicationFile: local:///opt/fbsbl/fbsbl.jar
    arguments: [run, "hdfs://namenode.example.com:8020/campaigns/radar/job.yaml"]
    restartPolicy:
      type: Never # The next night's run resumes a failed one.
    sparkConf:
      spark.executorEnv.OPENBLAS_NUM_THREADS: "1"
    driver:
      cores: 1
      memory: 4g
      serviceAccount: spark-operator-spark
      javaOptions: --add-modules=jdk.incubator.vector
    executor:
      instances: 4
      cores: 4
      memory: 4g
      javaOptions: --add-modules=jdk.incubator.vector -XX:+UseParallelGC -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
