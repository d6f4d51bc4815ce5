<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <FCTransportRepresentationProxy name="FCTransportRepresentation"
                                    class="vtkPVCompositeRepresentation"
                                    processes="client|renderserver|dataserver"
                                    base_proxygroup="representations"
                                    base_proxyname="UniformGridRepresentation">
      <Hints>
        <InitializationHelper class="vtkSMFCTransportInitializer"/>
        <WarnOnRepresentationChange value="Volume"/>
      </Hints>
    </FCTransportRepresentationProxy>

    <FCRegionMetricsRepresentationProxy name="FCRegionMetricsRepresentation"
                                        class="vtkXYChartRepresentation"
                                        post_creation="SetChartTypeToLine"
                                        processes="client|renderserver|dataserver"
                                        base_proxygroup="representations"
                                        base_proxyname="XYChartRepresentation">
      <Hints>
        <InitializationHelper class="vtkSMFCTransportInitializer"/>
      </Hints>
    </FCRegionMetricsRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
