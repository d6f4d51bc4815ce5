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
        <!-- Both plugins read these rows. Slice, ParaView's choice in 2D, neither hides solids nor
             can be picked with P. Unlit, the colours are those of the colour bar. -->
        <Look of="volume" sets="Representation" texts="Volume"/>
        <Look of="surface" sets="Representation" texts="Surface"/>
        <Look of="surface" sets="Ambient" numbers="1"/>
        <Look of="surface" sets="Diffuse" numbers="0"/>
      </Hints>
    </FCTransportRepresentationProxy>

    <ChartRepresentationProxy name="FCRegionMetricsRepresentation" class="vtkXYChartRepresentation"
                              post_creation="SetChartTypeToLine"
                              processes="client|renderserver|dataserver"
                              base_proxygroup="representations"
                              base_proxyname="XYChartRepresentation">
      <Hints>
        <InitializationHelper class="vtkSMFCTransportInitializer"/>
        <!-- For the chart and its view, by what the result has. The columns differ in unit, so each
             axis gets one. The curves rise into the legend's usual corner. -->
        <Look of="any" sets="UseIndexForXAxis" numbers="0"/>
        <Look of="any" sets="XArrayName" texts="Time"/>
        <Look of="any" sets="BottomAxisTitle" texts="Time"/>
        <Look of="any" sets="LegendLocation" texts="Bottom"/>
        <Look of="any" sets="SeriesPlotCorner" texts="MeanResidenceTime;1;RT1;1;RT2;1"/>
        <Look of="dye" sets="LeftAxisTitle" texts="Dye mass"/>
        <Look of="dye" sets="SeriesVisibility"
              texts="DyeMass;1;MeanResidenceTime;0;Time;0;Volume;0;DyePeak;0;Inflow;0;RT1;0;RT2;0"/>
        <Look of="time" sets="LeftAxisTitle" texts="Mean residence time"/>
        <Look of="time" sets="SeriesPlotCorner" texts="MeanResidenceTime;0;RT1;0;RT2;0"/>
        <Look of="time" sets="SeriesVisibility"
              texts="DyeMass;0;MeanResidenceTime;1;Time;0;Volume;0;DyePeak;0;Inflow;0;RT1;0;RT2;0"/>
        <Look of="both" sets="LeftAxisTitle" texts="Dye mass"/>
        <Look of="both" sets="RightAxisTitle" texts="Mean residence time"/>
        <Look of="both" sets="SeriesVisibility"
              texts="DyeMass;1;MeanResidenceTime;1;Time;0;Volume;0;DyePeak;0;Inflow;0;RT1;0;RT2;0"/>
      </Hints>
    </ChartRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
